//! Workloads and measuring tools for the benchmarks.
