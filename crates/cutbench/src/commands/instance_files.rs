//! The names and texts of the instance files that commands write.

use cutbench_instances::to_bpp;
use cutbench_solver::Instance;

/// With more items than this, a fault's file gives each length once, with its demand.
const ITEMS_LISTED: u64 = 1000;
/// File systems allow 255 bytes, and a letter may take four.
const STEM_LETTERS: usize = 60;

/// A name of the user's as a part of a file's name, which leads to no other folder.
pub fn file_stem(name: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "+-=_".contains(c);
    let plain = |(at, c)| if is_plain(c) || c == '.' && at > 0 { c } else { '_' };
    let most = if name.is_ascii() { 3 * STEM_LETTERS } else { STEM_LETTERS };
    name.char_indices().map(plain).take(most).collect()
}

pub fn instance_text(instance: &Instance) -> String {
    if instance.items() <= ITEMS_LISTED {
        return to_bpp(instance);
    }
    let rows = instance.types().iter().map(|kind| format!("{} {}\n", kind.length, kind.demand));
    format!("{}\n{}\n{}", instance.types().len(), instance.capacity(), rows.collect::<String>())
}
