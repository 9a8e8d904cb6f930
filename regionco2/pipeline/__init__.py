"""The order of the steps, regional and national. No rule of the method lives here."""
