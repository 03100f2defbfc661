//! `steiner serve`, on a port and a folder of the test's own. The editor's script is driven by `.ci/browser.mjs`.

mod common;

use common::{command, folder, run};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::Child;

struct Server(Child, u16);

impl Server {
    fn start(folder: &Path) -> Server {
        let (mut server, mut line) =
            (Server(command(folder, &["serve", ".", "--port", "0"]).spawn().unwrap(), 0), String::new());
        BufReader::new(server.0.stderr.as_mut().unwrap()).read_line(&mut line).unwrap();
        server.1 = line.split("127.0.0.1:").nth(1).unwrap().split('/').next().unwrap().parse().unwrap();
        server
    }

    /// The status and the body. `HOST` in the request stands for the server's own address.
    fn send(&self, request: &str) -> (u16, String) {
        let (mut stream, mut reply) = (TcpStream::connect(("127.0.0.1", self.1)).unwrap(), String::new());
        stream.write_all(request.replace("HOST", &format!("127.0.0.1:{}", self.1)).as_bytes()).unwrap();
        stream.read_to_string(&mut reply).unwrap();
        (reply[9..12].parse().unwrap(), reply.split_once("\r\n\r\n").unwrap().1.into())
    }

    fn get(&self, path: &str) -> (u16, String) {
        self.send(&format!("GET {path} HTTP/1.1\r\nHost: HOST\r\n\r\n"))
    }

    fn post(&self, route: &str, body: &Value) -> Value {
        let body = body.to_string();
        serde_json::from_str(&self.send(&format!("POST /api/{route} HTTP/1.1\r\nHost: HOST\r\nOrigin: http://HOST\r\nContent-Length: {}\r\n\r\n{body}", body.len())).1).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

#[test]
fn the_book_follows_the_folder() {
    let place = folder(&[("my plate.shape", "title \"Before\"\nadd circle(1)")]);
    let server = Server::start(place.path());
    let version = server.get("/api/version");
    assert!(server.get("/").1.contains("Before") && server.get("/editor").1.contains("textarea"));
    std::fs::write(place.path().join("my plate.shape"), "add circle(").unwrap();
    assert!(server.get("/api/version") != version && server.get("/my%20plate.html").1.contains("never closed"));
    let again = run(place.path(), &format!("serve --port {}", server.1));
    assert!(again.status == 2 && again.err.contains("already in use"));
}

#[test]
fn the_editor_derives_and_marks() {
    let place = folder(&[("lip.shape", "dims c\nadd rectangle(c, c)")]);
    let server = Server::start(place.path());
    let asked = json!({ "source": "use \"lip.shape\"\ndims b\nadd lip(b)", "values": { "b": "3 mm" }, "working": "A = 9\nIxx = 27", "format": "latex" });
    assert!(server.post("derive", &asked)["page"].as_str().unwrap().contains(r"\boxed{6.75\ \mathrm{mm}^4}"));
    assert!(
        server.post("check", &asked)["page"].as_str().unwrap().contains("<li class=\"wrong\"><span class=\"line\">2")
    );
    assert_eq!(server.post("derive", &json!({ "source": "\nadd circle(" }))["problems"][0]["line"], 2);
}

#[test]
fn nothing_outside_the_folder_is_given_out_and_bad_requests_do_no_harm() {
    let place = folder(&[
        ("served/a.shape", "use \"../private.shape\"\nadd private()"),
        ("served/notes.txt", "x"),
        ("private.shape", "marker of a private file"),
    ]);
    #[cfg(unix)]
    std::os::unix::fs::symlink("../private.shape", place.path().join("served/link.shape")).unwrap();
    let server = Server::start(&place.path().join("served"));
    assert!(server.get("/").1.contains("not in the folder") && !server.get("/").1.contains("marker"));
    for path in ["../private.shape", "link.shape", place.path().join("private.shape").to_str().unwrap()] {
        let answer = server.post("derive", &json!({ "source": format!("use \"{path}\"") })).to_string();
        assert!(answer.contains("not in the folder") && !answer.contains("marker"), "{answer}");
        assert!(
            !server
                .post("check", &json!({ "working": format!("# shape: {path}\nA = 1") }))
                .to_string()
                .contains("marker")
        );
    }
    assert_eq!(
        ["/../private.shape", "/%2e%2e/private.shape", "/link.shape", "/notes.txt"].map(|path| server.get(path).0),
        [404; 4]
    );
    let requests = [
        ("GET / HTTP/1.1\r\nHost: example.org\r\n\r\n", 403),
        ("GET / HTTP/1.1\r\n\r\n", 403),
        ("POST /api/derive HTTP/1.1\r\nHost: HOST\r\nOrigin: http://example.org\r\n\r\n", 403),
        ("POST /api/derive HTTP/1.1\r\nHost: HOST\r\nContent-Length: 99999999999999\r\n\r\n", 413),
        ("POST /api/derive HTTP/1.1\r\nHost: HOST\r\nContent-Length: 2\r\n\r\n[}", 400),
        ("DELETE / HTTP/1.1\r\nHost: HOST\r\n\r\n", 405),
        ("\0nonsense\r\n\r\n", 400),
    ];
    for (request, status) in requests {
        assert_eq!(server.send(request).0, status, "{request}");
    }
    assert_eq!(server.send(&format!("GET / HTTP/1.1\r\nHost: HOST\r\nLong: {}\r\n\r\n", "x".repeat(100_000))).0, 431);
    assert_eq!(server.get("/").0, 200);
}
