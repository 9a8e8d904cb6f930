"""Account for whatever a reader left unread. ``settle`` is the way in."""
