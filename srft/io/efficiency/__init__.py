"""The steps of `read_efficiency`: find the table, understand its headings, and read a column as a curve."""
