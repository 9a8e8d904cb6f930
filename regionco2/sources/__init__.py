"""The plugin host, the tables that adapters return, and downloads."""
