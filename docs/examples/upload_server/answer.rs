//! Verdicts, as statuses and JSON.

use std::fmt::Display;

use axum::{
    Json,
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use serde_json::{Value, json};
use spritenom::{Error, ErrorCode, ErrorKind, Format, Summary, Warning};

use super::preview::Preview;

pub struct Accepted {
    pub summary: Summary,
    pub preview: Preview,
}

impl IntoResponse for Accepted {
    fn into_response(self) -> Response {
        let Summary { format, count, pixels, warnings, .. } = self.summary;
        let describe = |warning: &Warning| {
            let (code, message) = (warning.code().as_str(), warning.to_string());
            json!({ "code": code, "message": message, "frame": warning.frame() })
        };
        let answer = json!({
            "ok": true,
            "format": format.as_str(),
            "count": count,
            "pixels": pixels,
            "warnings": warnings.as_slice().iter().map(describe).collect::<Value>(),
            "frames": self.preview.frames,
            "names": self.preview.names,
            "character": self.preview.character,
        });
        Json(answer).into_response()
    }
}

pub struct Refused {
    status: StatusCode,
    code: &'static str,
    message: String,
    /// `None` where the server refuses, and not the decoder.
    error: Option<Error>,
}

impl Refused {
    fn new(status: StatusCode, code: &'static str, message: &str) -> Self {
        Self { status, code, message: message.to_owned(), error: None }
    }

    pub fn busy() -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "busy", "too many uploads are in flight")
    }

    pub fn too_slow(message: &str) -> Self {
        Self::new(StatusCode::REQUEST_TIMEOUT, ErrorCode::DeadlinePassed.as_str(), message)
    }

    pub fn broken_body() -> Self {
        Self::new(StatusCode::BAD_REQUEST, "broken_body", "the request's body could not be read")
    }

    pub fn internal(cause: impl Display) -> Self {
        eprintln!("error: {cause}");
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "internal", "the server failed")
    }
}

impl From<Error> for Refused {
    fn from(error: Error) -> Self {
        let status = match (error.kind(), error.code()) {
            (ErrorKind::Limit, _) => StatusCode::PAYLOAD_TOO_LARGE,
            (ErrorKind::Cancelled, _) => StatusCode::REQUEST_TIMEOUT,
            (_, ErrorCode::UnknownFormat | ErrorCode::FormatNotAllowed) => {
                StatusCode::UNSUPPORTED_MEDIA_TYPE
            }
            _ => StatusCode::UNPROCESSABLE_ENTITY,
        };
        // A limit's own message goes on to say how to raise it, which an uploader cannot.
        let message = match error.limit() {
            Some(limit) => format!(
                "over the {limit} limit: expected {}, found {}",
                error.expected(),
                error.found()
            ),
            None => error.to_string(),
        };
        Self { status, code: error.code().as_str(), message, error: Some(error) }
    }
}

impl IntoResponse for Refused {
    fn into_response(self) -> Response {
        let error = self.error.as_ref();
        let answer = json!({
            "ok": false,
            "format": error.and_then(Error::format).map(Format::as_str),
            "error": {
                "code": self.code,
                "message": self.message,
                "offset": error.and_then(Error::offset),
                "frame": error.and_then(Error::frame),
            },
        });
        // The rest of the body is not read, so no request can follow it.
        let mut response =
            (self.status, [(header::CONNECTION, "close")], Json(answer)).into_response();
        if self.status == StatusCode::SERVICE_UNAVAILABLE {
            response.headers_mut().insert(header::RETRY_AFTER, HeaderValue::from_static("1"));
        }
        response
    }
}
