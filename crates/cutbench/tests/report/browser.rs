//! Headless Chromium, driven through its debugging protocol over a pipe, so that no port is opened.

// The benchmark of large reports needs only some of it.
#![allow(dead_code)]

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
    --disable-background-networking --disable-component-update --remote-debugging-pipe";

pub struct Browser {
    process: Child,
    replies: BufReader<ChildStdout>,
    session: Option<Value>,
    /// Script errors, dialogs, and requests that failed or left the disk.
    pub faults: Vec<String>,
    _profile: tempfile::TempDir,
}

impl Browser {
    pub fn start() -> Self {
        let profile = tempfile::tempdir().unwrap();
        // Chromium does not start as root with its sandbox.
        let is_root = profile.path().metadata().unwrap().uid() == 0;
        let mut process = Command::new("sh")
            .args(["-c", r#"exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#, "sh"])
            .args(FLAGS.split(' ').chain(is_root.then_some("--no-sandbox")))
            .arg("--host-resolver-rules=MAP * ~NOTFOUND")
            .arg(format!("--user-data-dir={}", profile.path().display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let replies = BufReader::new(process.stdout.take().unwrap());
        let mut browser =
            Self { process, replies, session: None, faults: Vec::new(), _profile: profile };
        let page = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attach = json!({"targetId": page["targetId"], "flatten": true});
        browser.session = Some(browser.call("Target.attachToTarget", attach)["sessionId"].clone());
        for domain in ["Page", "Runtime", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser
    }

    fn send(&mut self, method: &str, params: Value) -> std::io::Result<()> {
        let mut message = json!({"id": 1, "method": method, "params": params});
        if let Some(session) = &self.session {
            message["sessionId"] = session.clone();
        }
        self.process.stdin.as_mut().unwrap().write_all(format!("{message}\0").as_bytes())
    }

    /// Reads messages up to the first that passes the test.
    fn wait(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(0, &mut bytes).unwrap();
            assert_eq!(bytes.pop(), Some(0), "Chromium has ended");
            let message: Value = serde_json::from_slice(&bytes).unwrap();
            let address = message["params"]["request"]["url"].as_str().unwrap_or("file:");
            let is_remote = !address.starts_with("file:") && !address.starts_with("data:");
            let method = message["method"].as_str().unwrap_or_default();
            assert_ne!(method, "Page.javascriptDialogOpening", "a name ran as a script");
            if is_remote || ["Runtime.exceptionThrown", "Network.loadingFailed"].contains(&method) {
                self.faults.push(message.to_string());
            }
            if is_wanted(&message) {
                return message;
            }
        }
    }

    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.send(method, params).unwrap();
        let reply = self.wait(|message| message["id"] == 1);
        assert!(reply["error"].is_null(), "{reply}");
        reply["result"].clone()
    }

    /// Loads a page from disk in a window of this width.
    pub fn open(&mut self, page: &Path, width: u32) {
        let screen =
            json!({"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": false});
        self.call("Emulation.setDeviceMetricsOverride", screen);
        self.call("Page.navigate", json!({"url": format!("file://{}", page.display())}));
        self.wait(|message| message["method"] == "Page.loadEventFired");
    }

    /// Goes back to the page before, which the browser may load again or restore as it was.
    pub fn go_back(&mut self) {
        self.send("Runtime.evaluate", json!({"expression": "setTimeout(() => history.back())"}))
            .unwrap();
        self.wait(|message| message["id"] == 1);
        let arrived = self.wait(|message| message["method"] == "Page.frameNavigated");
        if arrived["params"]["type"] != "BackForwardCacheRestore" {
            self.wait(|message| message["method"] == "Page.loadEventFired");
        }
    }

    /// The value of a script, in which `$` and `$$` find elements and `set` fills in a control.
    pub fn evaluate(&mut self, script: &str) -> Value {
        let expression = format!(
            "{{ const $ = (s) => document.querySelector(s), $$ = (s) => [...document.querySelectorAll(s)];
               const set = (s, value) => {{
                 $(s).value = value;
                 for (const kind of ['input', 'change']) $(s).dispatchEvent(new Event(kind));
               }};
               {script} }}"
        );
        let request =
            json!({"expression": expression, "returnByValue": true, "awaitPromise": true});
        let reply = self.call("Runtime.evaluate", request);
        assert!(reply["exceptionDetails"].is_null(), "{reply}");
        reply["result"]["value"].clone()
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.session = None;
        if self.send("Browser.close", json!({})).is_err() {
            let _ = self.process.kill();
        }
        let _ = self.process.wait();
    }
}
