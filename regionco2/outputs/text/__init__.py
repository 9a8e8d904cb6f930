"""Words for people: terminal tables, and the wording that every output shares."""
