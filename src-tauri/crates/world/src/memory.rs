//! How much more memory this process can take.

use std::path::Path;

/// The least of what the machine has free and what a container, a farm's scheduler or `ulimit` leaves, if that is
/// known.
pub fn available_bytes() -> Option<u64> {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    // Zero means that the platform does not say.
    let free = Some(system.available_memory()).filter(|&bytes| bytes > 0);
    let read = |path: &Path| std::fs::read_to_string(path).ok();
    free.into_iter().chain(left_under_caps(&read)).min()
}

/// From Linux's /proc and cgroup files.
fn left_under_caps(read: &dyn Fn(&Path) -> Option<String>) -> Option<u64> {
    let number = |path: &Path, label: &str| {
        let text = read(path)?;
        text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse::<u64>().ok()
    };
    let rlimits = ["Max address space", "Max data size"].map(|label| number(Path::new("/proc/self/limits"), label));
    let mut caps: Vec<u64> = rlimits.into_iter().flatten().collect();
    for line in read(Path::new("/proc/self/cgroup")).unwrap_or_default().lines() {
        let (root, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
            [_, "memory", group] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => continue,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        caps.extend(groups.filter_map(|group| number(&Path::new(root).join(group).join(file), "")));
    }
    let held = 1024 * number(Path::new("/proc/self/status"), "VmRSS:")?;
    Some(caps.into_iter().min()?.saturating_sub(held))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lowest_cap_of_the_process_and_all_its_groups_counts() {
        let left = |job: &'static str, address_space: &'static str| {
            left_under_caps(&|path| {
                Some(match path.to_str()? {
                    "/proc/self/limits" => format!("Max data size unlimited\nMax address space {address_space} bytes"),
                    "/proc/self/status" => "VmSize: 9 kB\nVmRSS:\t 1 kB".into(),
                    "/proc/self/cgroup" => "1:cpu:/other\n0::/slurm/job/step".into(),
                    "/sys/fs/cgroup/slurm/job/step/memory.max" => "max\n".into(),
                    "/sys/fs/cgroup/slurm/job/memory.max" => job.into(),
                    _ => return None,
                })
            })
        };
        assert_eq!(left("max", "unlimited"), None);
        assert_eq!((left("5024\n", "unlimited"), left("5024", "3024")), (Some(4000), Some(2000)));
    }
}
