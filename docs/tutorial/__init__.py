"""The tutorial's made-up files. They are a package so that the app can offer them."""
