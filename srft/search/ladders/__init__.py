"""The search for one ladder: of any topology, or on the places of a board that exists."""
