//! `steiner serve`: the book and the editor, on this computer only.

mod editor;
mod http;

use super::{Status, folder, guarded, output};
use crate::render::book::{self, Extras};
use crate::syntax::{Error, Problem};
use clap::Args;
use foldhash::HashMap;
use http::{Reply, Request};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// How far down the folder changes are looked for, since a shape may use files in subfolders.
const WATCHED_DEPTH: usize = 3;

#[derive(Args)]
#[command(after_help = "Examples:\n  steiner serve\n  steiner serve shapes --port 8080")]
pub struct Serve {
    /// A folder of .shape files; without one, the built-in shapes
    #[arg(value_name = "DIR")]
    folder: Option<PathBuf>,
    /// 0 picks a free one
    #[arg(long, default_value_t = 8765)]
    port: u16,
}

type Files = HashMap<String, Vec<u8>>;

struct Site {
    folder: Option<PathBuf>,
    /// The state of the folder that the files were made from.
    built: Mutex<Option<(u64, Files)>>,
}

fn watch(folder: &Path, depth: usize, state: &mut DefaultHasher) {
    let mut paths: Vec<PathBuf> =
        std::fs::read_dir(folder).into_iter().flatten().flatten().take(5000).map(|entry| entry.path()).collect();
    paths.sort();
    for path in paths.iter().filter(|path| !folder::file_name(path).starts_with('.')) {
        if output::ending(Some(path)) == "shape" {
            (path, path.metadata().ok().map(|found| (found.len(), found.modified().ok()))).hash(state);
        } else if depth > 0 && path.is_dir() && !path.is_symlink() {
            watch(path, depth - 1, state);
        }
    }
}

impl Site {
    fn version(&self) -> u64 {
        let mut state = DefaultHasher::new();
        self.folder.iter().for_each(|folder| watch(folder, WATCHED_DEPTH, &mut state));
        state.finish()
    }

    fn file(&self, name: &str) -> Result<Option<Vec<u8>>, Error> {
        let (version, mut built) = (self.version(), self.built.lock().unwrap_or_else(PoisonError::into_inner));
        if built.as_ref().is_none_or(|(own, _)| *own != version) {
            let found = folder::book(self.folder.as_deref(), true)?;
            let head = format!("\n<script src=\"reload.js\" data-version=\"{version}\" defer></script>");
            let extras = Extras {
                head,
                links: "<a href=\"editor\">Editor</a> ".into(),
                problems: found.failures.iter().map(|(_, error)| error.to_string()).collect(),
            };
            let mut files: Files = book::site(&found.title, &found.chapters, &extras).into_iter().collect();
            // A page whose shape is broken for now shows the error, and comes back when it is mended.
            for (name, error) in &found.failures {
                let problem = Extras {
                    problems: vec![error.to_string()],
                    head: extras.head.clone(),
                    links: extras.links.clone(),
                };
                files.insert(format!("{}.html", book::stem(name)), book::site(name, &[], &problem).swap_remove(0).1);
            }
            *built = Some((version, files));
        }
        Ok(built.as_ref().and_then(|(_, files)| files.get(name).cloned()))
    }

    /// Only what was made in memory is ever served: no path is looked up on the disk.
    fn answer(&self, request: &Request) -> Result<Reply, Error> {
        let found = |name: &str, bytes: &[u8]| Ok(Reply::file(name, bytes.into()));
        match (request.method.as_str(), request.path.as_str()) {
            ("POST", "/api/derive") => Ok(editor::derive(&request.body, self.folder.as_deref())),
            ("POST", "/api/check") => Ok(editor::check(&request.body, self.folder.as_deref())),
            ("GET" | "HEAD", "/api/shapes") => Ok(editor::shapes()),
            ("GET" | "HEAD", "/api/version") => found("version.txt", self.version().to_string().as_bytes()),
            ("GET" | "HEAD", "/editor" | "/editor.html") => {
                found("editor.html", include_bytes!("../../../assets/editor.html"))
            }
            ("GET" | "HEAD", "/editor.js") => found("editor.js", include_bytes!("../../../assets/editor.js")),
            ("GET" | "HEAD", "/reload.js") => found("reload.js", include_bytes!("../../../assets/reload.js")),
            ("GET" | "HEAD", "/math.woff2") => found("math.woff2", crate::render::html::FONT),
            ("GET" | "HEAD", "/editor.css") => found(
                "editor.css",
                [&book::stylesheet(), crate::render::report::STYLE, include_str!("../../../assets/editor.css")]
                    .concat()
                    .as_bytes(),
            ),
            ("GET" | "HEAD", path) => {
                let name = if path == "/" { "index.html" } else { path.strip_prefix('/').unwrap_or(path) };
                Ok(self
                    .file(name)?
                    .map_or_else(|| Reply::refusal(404, "there is no such page"), |bytes| Reply::file(name, bytes)))
            }
            _ => Ok(Reply::refusal(405, "that method is not allowed here")),
        }
    }
}

impl Serve {
    pub fn run(self) -> Result<Status, Error> {
        self.folder.as_deref().map(|own| folder::files(own, &["shape"])).transpose()?;
        let cannot_listen = |error: std::io::Error| match error.kind() {
            std::io::ErrorKind::AddrInUse => Problem::new(
                format!("port {} is already in use", self.port),
                "choose another with `--port`, or `--port 0` for any free one",
            ),
            _ => Problem::new(format!("cannot listen on port {}: {error}", self.port), "choose another with `--port`"),
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, self.port)).map_err(cannot_listen)?;
        let port = listener.local_addr().map_err(cannot_listen)?.port();
        output::note(&format!(
            "the book is at http://127.0.0.1:{port}/ and the editor at http://127.0.0.1:{port}/editor (Ctrl-C stops it)"
        ));
        let site = Site { folder: self.folder, built: Mutex::new(None) };
        http::serve(&listener, port, &|request| {
            guarded(|| site.answer(request)).unwrap_or_else(|error| Reply::refusal(500, &error.to_string()))
        });
        Ok(Status::Done)
    }
}
