"""Drawing: schemes, plots, live figures and benches. The core never imports this."""
