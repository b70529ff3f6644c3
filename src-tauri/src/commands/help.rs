//! What the Help menu shows.

use ecotone_document::logging::{self, About};
use tauri::{AppHandle, State};

use super::{Answer, Studio, on_worker};

#[tauri::command]
pub fn about(studio: State<Studio>) -> About {
    About::new(studio.page.display())
}

#[tauri::command]
pub async fn read_log(app: AppHandle) -> Answer<String> {
    on_worker(app, |_| Ok(logging::recent_text())).await
}
