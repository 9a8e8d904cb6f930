"""The public functions, and the ``Inventory`` that they return."""
