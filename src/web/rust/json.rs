//! JSON for the host. It is written as text at once, as a tree of a million steps would not fit.

use std::borrow::Cow;

/// A value as text, which is empty if the value is absent.
pub struct Json(pub String);

/// An object without its absent fields.
macro_rules! object {
    ($($key:literal: $value:expr),* $(,)?) => {
        $crate::json::Json::object(&[$(($key, $crate::json::Json::from($value))),*])
    };
}
pub(crate) use object;

impl Json {
    pub fn object(fields: &[(&str, Self)]) -> Self {
        let mut text = String::from("{");
        for (key, Self(value)) in fields.iter().filter(|(_, value)| !value.0.is_empty()) {
            text.extend([if text.len() > 1 { ",\"" } else { "\"" }, key, "\":", value]);
        }
        Self(text + "}")
    }

    pub fn list<T: Into<Self>>(items: impl IntoIterator<Item = T>) -> Self {
        let mut text = String::from("[");
        for item in items {
            text.extend([if text.len() > 1 { "," } else { "" }, &item.into().0]);
        }
        Self(text + "]")
    }
}

macro_rules! as_displayed {
    ($($type:ty),*) => {$(
        impl From<$type> for Json {
            fn from(value: $type) -> Self {
                Self(value.to_string())
            }
        }
    )*};
}
as_displayed!(bool, u16, u32, u64, usize, i32, i64);

macro_rules! absent_unless_finite {
    ($($type:ty),*) => {$(
        impl From<$type> for Json {
            fn from(value: $type) -> Self {
                Self(if value.is_finite() { value.to_string() } else { String::new() })
            }
        }
    )*};
}
absent_unless_finite!(f32, f64);

impl From<&str> for Json {
    fn from(text: &str) -> Self {
        Self(serde_json::Value::from(text).to_string())
    }
}

impl From<String> for Json {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<Cow<'_, str>> for Json {
    fn from(text: Cow<'_, str>) -> Self {
        (*text).into()
    }
}

impl<T: Into<Self>> From<Option<T>> for Json {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self(String::new()), Into::into)
    }
}
