"""The local web app: forms over region folders, and runs in processes of their own. It holds no science."""
