"""Writers. Each takes a `Job`, writes into its folder from the design's data alone, and says what it wrote."""
