//! Holds the source to the rules of docs/architecture.md: which layer may use which, and no circles.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use syn::visit::{self, Visit};

/// Such as `["tui", "app", "layout"]`.
type Name = Vec<String>;

/// Each layer, and those that it may use.
const LAYERS: [(&str, &[&str]); 6] = [
    ("engine", &[]),
    ("workbench", &["engine"]),
    ("report", &["engine", "workbench"]),
    ("store", &["engine", "workbench"]),
    ("tui", &["engine", "workbench", "report", "store"]),
    ("cli", &["engine", "workbench", "report", "store", "tui"]),
];

/// Modules of the engine that hold no algorithm, and functions that only build or test a value.
const PLAIN: [&str; 6] = [
    "grammar",
    "sort",
    "words",
    "limits",
    "automatic_plan",
    "is_automatic",
];
/// Types of the engine that run an algorithm.
const MACHINES: [&str; 8] = [
    "Budget",
    "Chart",
    "Examples",
    "Forest",
    "Predictor",
    "Scanner",
    "Sets",
    "Shortest",
];

/// The paths that one file names.
#[derive(Default)]
struct Module {
    paths: Vec<Name>,
    /// Those of its `pub use` lines.
    handed_on: Vec<Name>,
}

fn flatten(tree: &syn::UseTree, prefix: &[String]) -> Vec<Name> {
    let with = |word: &syn::Ident| {
        prefix
            .iter()
            .cloned()
            .chain((word != "self" || prefix.is_empty()).then(|| word.to_string()))
            .collect::<Name>()
    };
    match tree {
        syn::UseTree::Path(path) => flatten(&path.tree, &with(&path.ident)),
        syn::UseTree::Name(name) => vec![with(&name.ident)],
        syn::UseTree::Rename(rename) => vec![with(&rename.ident)],
        syn::UseTree::Glob(_) => vec![prefix.to_vec()],
        syn::UseTree::Group(group) => group
            .items
            .iter()
            .flat_map(|it| flatten(it, prefix))
            .collect(),
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        let paths = flatten(&item.tree, &[]);
        if !matches!(item.vis, syn::Visibility::Inherited) {
            self.handed_on.extend(paths.clone());
        }
        self.paths.extend(paths);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            self.paths.push(
                path.segments
                    .iter()
                    .map(|it| it.ident.to_string())
                    .collect(),
            );
        }
        visit::visit_path(self, path);
    }

    /// Unit tests and the like, in which `super` is the file itself.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}

    fn visit_visibility(&mut self, _: &syn::Visibility) {}
}

struct Source(BTreeMap<Name, Module>);

static SOURCE: LazyLock<Source> = LazyLock::new(Source::read);

impl Source {
    fn read() -> Self {
        let (mut modules, mut pending) = (
            BTreeMap::new(),
            vec![(
                Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
                Name::new(),
            )],
        );
        while let Some((folder, parent)) = pending.pop() {
            for path in fs::read_dir(folder)
                .unwrap()
                .map(|entry| entry.unwrap().path())
            {
                let stem = path.file_stem().unwrap().to_string_lossy().into_owned();
                let name: Name = parent
                    .iter()
                    .cloned()
                    .chain((stem != "mod").then_some(stem))
                    .collect();

                if path.is_dir() {
                    pending.push((path, name));
                } else if !parent.is_empty() && path.extension().is_some_and(|it| it == "rs") {
                    let mut module = Module::default();
                    module
                        .visit_file(&syn::parse_file(&fs::read_to_string(&path).unwrap()).unwrap());
                    modules.insert(name, module);
                }
            }
        }
        Self(modules)
    }

    /// From the crate's root; `None` for another crate's, or one that starts at an imported name.
    fn absolute(&self, from: &[String], path: &[String]) -> Option<Name> {
        let ups = path.iter().take_while(|it| *it == "super").count();
        match &path[0][..] {
            "crate" => Some(path[1..].to_vec()),
            "super" => Some([&from[..from.len() - ups], &path[ups..]].concat()),
            _ => self
                .0
                .contains_key(&[from, &path[..1]].concat())
                .then(|| [from, path].concat()),
        }
    }

    /// The file that defines what a path names, behind any `pub use`.
    fn home(&self, path: &[String]) -> Option<Name> {
        let length = (1..=path.len()).rfind(|&length| self.0.contains_key(&path[..length]))?;
        let (module, item) = (&path[..length], path.get(length));

        let origin = self.0[module]
            .handed_on
            .iter()
            .find(|it| it.last() == item)
            .and_then(|it| self.absolute(module, it));
        origin.map_or(Some(module.to_vec()), |origin| self.home(&origin))
    }

    /// Each file with each path in the crate that it names.
    fn uses(&self) -> impl Iterator<Item = (&Name, Name)> {
        self.0.iter().flat_map(move |(name, module)| {
            module
                .paths
                .iter()
                .filter_map(move |path| Some((name, self.absolute(name, path)?)))
        })
    }
}

#[test]
fn each_layer_uses_only_those_below_it() {
    for (file, path) in SOURCE.uses().filter(|(file, path)| file[0] != path[0]) {
        let allowed = LAYERS.iter().find(|layer| layer.0 == file[0]).unwrap().1;
        assert!(
            allowed.contains(&&path[0][..]),
            "{} uses {}",
            file.join("::"),
            path.join("::")
        );
    }
}

#[test]
fn the_front_ends_take_only_plain_types_from_the_engine() {
    let is_plain = |path: &Name| {
        let first_type = path
            .iter()
            .find(|word| word.starts_with(char::is_uppercase));
        path.iter().any(|word| PLAIN.contains(&&word[..]))
            || first_type.is_some_and(|name| !MACHINES.contains(&&name[..]))
    };

    let taken = SOURCE
        .uses()
        .filter(|(file, path)| ["cli", "tui"].contains(&&file[0][..]) && path[0] == "engine");
    let wrong: Vec<_> = taken
        .filter(|(_, path)| !is_plain(path))
        .map(|(file, path)| format!("{} uses {}", file.join("::"), path.join("::")))
        .collect();
    assert!(wrong.is_empty(), "ask the workbench instead: {wrong:#?}");
}

#[test]
fn each_front_end_keeps_its_own_crates() {
    let owners = [
        ("clap", "cli"),
        ("ratatui", "tui"),
        ("crossterm", "tui"),
        ("tui_textarea", "tui::editor"),
    ];
    for (file, module) in &SOURCE.0 {
        for (name, owner) in owners
            .iter()
            .filter(|it| module.paths.iter().any(|path| path[0] == it.0))
        {
            assert!(
                file.join("::").starts_with(owner),
                "{} uses {name}",
                file.join("::")
            );
        }
    }
}

/// A child may use its own module, so only the uses of an enclosing module are left out.
#[test]
fn no_files_import_each_other_in_a_circle() {
    let edges = SOURCE
        .uses()
        .filter_map(|(file, path)| Some((file.clone(), SOURCE.home(&path)?)));
    let mut edges: BTreeSet<_> = edges.filter(|(from, to)| !from.starts_with(to)).collect();
    assert!(edges.len() > 500, "the imports were not found");

    // What leads nowhere, or is led to by nothing, is in no circle.
    loop {
        let (sources, targets): (BTreeSet<_>, BTreeSet<_>) = edges.iter().cloned().unzip();
        let before = edges.len();
        edges.retain(|(from, to)| sources.contains(to) && targets.contains(from));
        if edges.len() == before {
            break;
        }
    }

    let circle: Vec<_> = edges
        .iter()
        .map(|(from, to)| format!("{} uses {}", from.join("::"), to.join("::")))
        .collect();
    assert!(circle.is_empty(), "{circle:#?}");
}
