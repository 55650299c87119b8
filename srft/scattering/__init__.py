"""The scattering theory of lossless two-ports: transmission zeros, the Belevitch form, and the gain-bandwidth limit."""
