//! Guesses a solver's `build:` from the files around it.

use std::path::{Component, Path, PathBuf};

/// The usual way to build the program of `command` with the cargo, CMake or make project in
/// `folder`, or in a folder on the way to the program.
pub fn usual_build(folder: &Path, command: &[String]) -> Option<Vec<String>> {
    let is_inside = |word: &&String| word.contains('/') && !word.starts_with(['/', '.', '-', '{']);
    let is_path = |word: &&String| word.starts_with("./") || is_inside(word);
    let program = Path::new(command.iter().find(is_path).map_or("", String::as_str));
    let program: PathBuf = program.components().filter(|part| *part != Component::CurDir).collect();
    let home = program.parent().unwrap_or(Path::new(""));
    let projects: Vec<&Path> = home.ancestors().collect();
    let build = |project: &&Path| {
        let below = home.strip_prefix(project).ok()?;
        build_of(&folder.join(project), &shown(project), below, command)
    };
    // From the top down, since CMake leaves a Makefile of its own beside the program.
    projects.iter().rev().find_map(build)
}

/// The build of the project at `path`, called `project`, whose program lies in `below`.
fn build_of(path: &Path, project: &str, below: &Path, command: &[String]) -> Option<Vec<String>> {
    let has = |name: &str| path.join(name).is_file();
    let has_makefile = ["GNUmakefile", "makefile", "Makefile"].into_iter().any(has);
    let is_for_make = has_makefile && !has("CMakeCache.txt");
    let first = below.iter().next().map(|name| name.to_string_lossy()).unwrap_or_default();
    let is_in_build_folder =
        first.contains("build") && !path.join(&*first).join("CMakeLists.txt").exists();
    let mut words: Vec<String> = Vec::new();
    let mut add = |more: &[&str]| words.extend(more.iter().map(|&word| word.to_owned()));
    if has("Cargo.toml") && (first == "target" || command[0] == "cargo" || !is_for_make) {
        let is_debug = below.iter().any(|name| name == "debug")
            || command[0] == "cargo" && !command.iter().any(|w| w == "--release" || w == "-r");
        add(&["cargo", "build"]);
        if !is_debug {
            add(&["--release"]);
        }
        if below.ends_with("examples") {
            add(&["--examples"]);
        }
        if project != "." {
            add(&["--manifest-path", &format!("{project}/Cargo.toml")]);
        }
    } else if has("CMakeLists.txt") && (is_in_build_folder || !is_for_make) {
        let cached = below.ancestors().find(|tree| path.join(tree).join("CMakeCache.txt").exists());
        let is_beside_source = first.is_empty() && command[0].starts_with("./");
        let guess = if is_in_build_folder || is_beside_source { &first } else { "build" };
        let tree = Path::new(project).join(cached.unwrap_or(Path::new(guess)));
        let tree: PathBuf = tree.components().filter(|part| *part != Component::CurDir).collect();
        let [source, tree] = [project, &shown(&tree)].map(quoted);
        let configure = format!("cmake -S {source} -B {tree} -DCMAKE_BUILD_TYPE=Release");
        add(&["sh", "-c", &format!("{configure} && cmake --build {tree}")]);
    } else if has_makefile {
        add(&["make"]);
        if project != "." {
            add(&["-C", project]);
        }
    }
    Some(words).filter(|words| !words.is_empty())
}

fn shown(folder: &Path) -> String {
    if folder == Path::new("") { ".".into() } else { folder.to_string_lossy().into_owned() }
}

fn quoted(word: &str) -> String {
    match word.chars().all(|c| c.is_ascii_alphanumeric() || "./_-".contains(c)) {
        true => word.to_owned(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::usual_build;

    #[test]
    fn the_build_follows_the_project_and_the_place_of_the_program() {
        let cmake = |tree| {
            format!("sh -c cmake -S . -B {tree} -DCMAKE_BUILD_TYPE=Release && cmake --build {tree}")
        };
        for (files, command, build) in [
            ("Makefile", "./solver", "make".to_owned()),
            ("src/makefile", "src/solver", "make -C src".into()),
            ("Cargo.toml Makefile", "./target/release/solver", "cargo build --release".into()),
            ("Cargo.toml", "target/debug/examples/solver", "cargo build --examples".into()),
            ("Cargo.toml", "cargo run --release", "cargo build --release".into()),
            ("CMakeLists.txt Makefile", "./solver", "make".into()),
            ("CMakeLists.txt Makefile", "build/bin/solver", cmake("build")),
            ("CMakeLists.txt out/x/CMakeCache.txt out/x/Makefile", "out/x/solver", cmake("out/x")),
            ("CMakeLists.txt", "./solver", cmake(".")),
            ("CMakeLists.txt", "my$build/solver", cmake("'my$build'")),
            ("README.md", "python3 solver.py", String::new()),
        ] {
            let folder = tempfile::tempdir().unwrap();
            for file in files.split(' ').map(|name| folder.path().join(name)) {
                fs::create_dir_all(file.parent().unwrap()).unwrap();
                fs::write(file, "").unwrap();
            }
            let words: Vec<String> = command.split(' ').map(Into::into).collect();
            assert_eq!(usual_build(folder.path(), &words).unwrap_or_default().join(" "), build);
        }
    }
}
