"""A band and losses for the search, and the shape of a ladder."""


def shape(design):
    return [(element.connection, element.kind) for element in design.ladder]
