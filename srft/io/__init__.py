"""Reading and writing files, and reading quantities such as 2.45GHz as people type them."""
