"""What the program has to say, as data: messages, errors, findings and progress."""
