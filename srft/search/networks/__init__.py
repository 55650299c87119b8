"""The search for several networks that act on each other, as those of an amplifier or an antenna do."""
