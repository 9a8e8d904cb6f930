"""Files for programs, and the folder that holds them."""
