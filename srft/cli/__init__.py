"""The `srft` command. It turns arguments into the public Python calls, and prints and writes their results."""
