//! Workloads and measuring tools for the benchmarks.

pub mod challenge;
pub mod heuristics;
pub mod recipes;
pub mod table;
pub mod workloads;

/// The middle value; of two, the greater. `None` if there are no values.
pub fn median<T: Ord + Copy>(values: &[T]) -> Option<T> {
    let mut sorted: Vec<T> = values.to_vec();
    sorted.sort_unstable();
    sorted.get(sorted.len() / 2).copied()
}

/// The most memory that this process has had so far, where Linux tells it. Otherwise zero.
pub fn peak_kilobytes() -> u64 {
    let status: String = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak: Option<&str> =
        (status.lines()).find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    peak.and_then(|peak| peak.parse().ok()).unwrap_or(0)
}
