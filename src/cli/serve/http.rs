//! As much HTTP as one local page needs: one request a connection, and a limit on everything.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

const MAX_HEAD: usize = 32 << 10;
const MAX_BODY: usize = 512 << 10;
const MAX_CONNECTIONS: usize = 128;
const PATIENCE: Duration = Duration::from_secs(10);

pub struct Request {
    pub method: String,
    pub path: String,
    pub body: Vec<u8>,
}

pub struct Reply {
    status: u16,
    kind: &'static str,
    body: Vec<u8>,
}

impl Reply {
    pub fn file(name: &str, body: Vec<u8>) -> Reply {
        let kind = match name.rsplit('.').next() {
            Some("html") => "text/html; charset=utf-8",
            Some("css") => "text/css; charset=utf-8",
            Some("js") => "text/javascript; charset=utf-8",
            Some("json") => "application/json",
            Some("woff2") => "font/woff2",
            _ => "text/plain; charset=utf-8",
        };
        Reply { status: 200, kind, body }
    }

    pub fn refusal(status: u16, why: &str) -> Reply {
        Reply { status, ..Reply::file("", format!("{why}\n").into_bytes()) }
    }
}

fn percent_decoded(path: &str) -> String {
    let (mut bytes, mut pieces) = (Vec::new(), path.split('%'));
    bytes.extend(pieces.next().unwrap_or_default().bytes());
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece[2..].bytes())),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

fn receive(stream: &mut TcpStream, port: u16) -> Result<Request, Reply> {
    let (mut bytes, started) = (Vec::new(), Instant::now());
    let mut read_more = |bytes: &mut Vec<u8>| {
        let mut chunk = [0; 8192];
        let count = stream.read(&mut chunk).ok().filter(|count| *count > 0 && started.elapsed() < PATIENCE);
        count.map(|count| bytes.extend(&chunk[..count])).ok_or(Reply::refusal(408, "the request did not arrive whole"))
    };
    let (mut request, start, length) = loop {
        read_more(&mut bytes)?;
        let mut headers = [httparse::EMPTY_HEADER; 100];
        let mut head = httparse::Request::new(&mut headers);
        let httparse::Status::Complete(start) =
            head.parse(&bytes).map_err(|_| Reply::refusal(400, "this is not an HTTP request"))?
        else {
            if bytes.len() > MAX_HEAD {
                return Err(Reply::refusal(431, "the request's headers are too large"));
            }
            continue;
        };
        let values = |name: &str| {
            head.headers
                .iter()
                .filter(|header| header.name.eq_ignore_ascii_case(name))
                .map(|header| String::from_utf8_lossy(header.value).to_lowercase())
                .collect::<Vec<_>>()
        };
        // Another site's page can reach this port too, by a name of its own or from the user's browser.
        let is_own = |address: &str| {
            ["127.0.0.1", "localhost"]
                .iter()
                .any(|host| address == format!("{host}:{port}") || (port == 80 && address == *host))
        };
        if !matches!(&values("host")[..], [host] if is_own(host))
            || !values("origin").iter().all(|origin| origin.strip_prefix("http://").is_some_and(is_own))
        {
            return Err(Reply::refusal(403, "this server answers only its own pages, at 127.0.0.1 or localhost"));
        }
        if !values("transfer-encoding").is_empty() {
            return Err(Reply::refusal(411, "a request needs a Content-Length"));
        }
        let length = values("content-length").first().map_or(Some(0), |length| length.trim().parse::<usize>().ok());
        let length = length
            .filter(|length| *length <= MAX_BODY)
            .ok_or(Reply::refusal(413, &format!("the request is too large: the limit is {} kB", MAX_BODY >> 10)))?;
        let path = percent_decoded(head.path.unwrap_or_default().split('?').next().unwrap_or_default());
        break (Request { method: head.method.unwrap_or_default().into(), path, body: Vec::new() }, start, length);
    };
    while bytes.len() < start + length {
        read_more(&mut bytes)?;
    }
    request.body = bytes[start..start + length].to_vec();
    Ok(request)
}

fn converse(mut stream: TcpStream, port: u16, answer: &(dyn Fn(&Request) -> Reply + Sync)) -> std::io::Result<()> {
    stream.set_read_timeout(Some(PATIENCE))?;
    stream.set_write_timeout(Some(PATIENCE))?;
    let request = receive(&mut stream, port);
    let is_head = request.as_ref().is_ok_and(|request| request.method == "HEAD");
    let reply = request.map_or_else(|refusal| refusal, |request| answer(&request));
    let head = format!(
        "HTTP/1.1 {} {}\r\nContent-Type: {}\r\nContent-Length: {}\r\nCache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\n\
         Content-Security-Policy: default-src 'self'; img-src 'self' data:; frame-ancestors 'none'\r\nConnection: close\r\n\r\n",
        reply.status,
        if reply.status == 200 { "OK" } else { "Refused" },
        reply.kind,
        reply.body.len()
    );
    stream.write_all(&[head.as_bytes(), if is_head { &[] } else { &reply.body }].concat())?;
    // Closing with some of the request unread would reset the connection, and lose the refusal.
    stream.shutdown(std::net::Shutdown::Write)?;
    stream.set_read_timeout(Some(Duration::from_millis(300)))?;
    std::io::copy(&mut stream.take(64 << 20), &mut std::io::sink()).map(drop)
}

pub fn serve(listener: &TcpListener, port: u16, answer: &(dyn Fn(&Request) -> Reply + Sync)) {
    let open = &AtomicUsize::new(0);
    std::thread::scope(|scope| {
        for stream in listener.incoming().flatten().filter(|_| open.load(Ordering::Relaxed) < MAX_CONNECTIONS) {
            let work = move || {
                open.fetch_add(1, Ordering::Relaxed);
                // A client that has gone away needs no answer.
                let _ = converse(stream, port, answer);
                open.fetch_sub(1, Ordering::Relaxed);
            };
            let _ = std::thread::Builder::new().stack_size(crate::cli::STACK_BYTES).spawn_scoped(scope, work);
        }
    });
}
