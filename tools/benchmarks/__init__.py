"""`make bench`. docs/operators/benchmarks.md gives the method and the figures."""
