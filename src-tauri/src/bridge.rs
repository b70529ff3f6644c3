//! With `ECOTONE_BRIDGE=stdio` the studio shows no window, and takes the page's calls from the process that started it.
//! That is how `tests/browser` runs the page in a browser. The calls go through Tauri's own dispatch, so they meet the
//! same commands and permissions as the window's.
//!
//! Each line of standard input is a [`Call`] in JSON. Each message on standard output is a line `KIND ID LENGTH`, and
//! then that many bytes. `json`, `bytes` and `error` answer the call with that id, and `channel` is JSON for the
//! channel with that id. The studio ends when its input does.

use std::io::{self, Write};

use ecotone_viewport::viewport::Message;
use serde::Deserialize;
use tauri::ipc::{CallbackFn, InvokeBody, InvokeResponse, InvokeResponseBody};
use tauri::webview::InvokeRequest;
use tauri::{Builder, Config, Manager, WebviewUrl, WebviewWindow, Wry};

use crate::commands::Studio;

#[derive(Deserialize)]
struct Call {
    id: u32,
    command: String,
    args: serde_json::Value,
}

pub fn is_on() -> bool {
    std::env::var("ECOTONE_BRIDGE").as_deref() == Ok("stdio")
}

/// Tauri dispatches only the calls of a webview, so the window is kept, but hidden and empty.
pub fn configure(builder: Builder<Wry>, config: &mut Config) -> Builder<Wry> {
    if !is_on() {
        return builder;
    }
    for window in &mut config.app.windows {
        window.visible = false;
        window.url = WebviewUrl::External("about:blank".parse().expect("it is a URL"));
    }
    builder.channel_interceptor(|_, CallbackFn(id), _, body| {
        if let InvokeResponseBody::Json(json) = body {
            send("channel", id, json.as_bytes());
        }
        true
    })
}

pub fn serve(window: WebviewWindow) {
    if !is_on() {
        return;
    }
    std::thread::spawn(move || {
        for call in serde_json::Deserializer::from_reader(io::stdin().lock()).into_iter() {
            match call {
                Ok(call) => dispatch(&window, call),
                Err(error) => {
                    eprintln!("error: the bridge cannot read a call: {error}");
                    return window.app_handle().exit(2);
                }
            }
        }
        window.app_handle().exit(0);
    });
}

fn dispatch(window: &WebviewWindow, Call { id, command, args }: Call) {
    if command == "next_frame" {
        // The viewport draws only on demand. One that has stopped has said so already.
        window.state::<Studio>().viewport.send(Message::Exposed).ok();
    }
    let request = InvokeRequest {
        cmd: command,
        callback: CallbackFn(id),
        error: CallbackFn(id),
        url: "tauri://localhost".parse().expect("it is a URL"),
        body: InvokeBody::Json(args),
        headers: Default::default(),
        invoke_key: window.app_handle().invoke_key().to_owned(),
    };
    window.clone().on_message(
        request,
        Box::new(move |_, _, response, _, _| match response {
            InvokeResponse::Ok(InvokeResponseBody::Json(json)) => send("json", id, json.as_bytes()),
            InvokeResponse::Ok(InvokeResponseBody::Raw(bytes)) => send("bytes", id, &bytes),
            InvokeResponse::Err(error) => send("error", id, error.0.to_string().as_bytes()),
        }),
    );
}

fn send(kind: &str, id: u32, body: &[u8]) {
    let mut output = io::stdout().lock();
    // Writing fails only once the other process has gone, and then the input ends too.
    writeln!(output, "{kind} {id} {}", body.len())
        .and_then(|()| output.write_all(body))
        .and_then(|()| output.flush())
        .ok();
}
