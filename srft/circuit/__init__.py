"""What a circuit is made of: elements, real parts, ladders and their synthesis, netlists and microstrip layouts."""
