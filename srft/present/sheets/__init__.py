"""What each kind of result hands over to be presented: its tables, notes, charts and records."""
