"""What a search is asked, as rows to minimize or to keep under zero, and how a finished chain is rated by them."""
