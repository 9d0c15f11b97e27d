"""What the charts share. These modules load pyqtgraph, which is slow, so pages import them late."""
