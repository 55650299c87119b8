"""Elements, ladders, their synthesis and their scikit-rf networks."""
