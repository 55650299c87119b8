"""The base of those collections of results that show themselves as tables, such as a design's runners-up."""

from abc import ABC, abstractmethod

from srft.present._text import Table


class ShownAsTable(ABC):
    """A mixin that shows a collection as a table: as text in a terminal, and as HTML in a notebook."""

    @abstractmethod
    def _table(self) -> Table:
        """Make the table, with a row for each result."""

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()
