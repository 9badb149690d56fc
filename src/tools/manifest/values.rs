//! Numbers, colours and bytes, as people write them and as they survive JSON.

use std::ops::{Deref, DerefMut};

use base64::{Engine, engine::general_purpose::STANDARD};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use crate::model::{Rgba, hex};

/// A whole number, however it is spelt: `2`, `2.0` or `2e0`.
#[derive(Clone, Copy, Default, Serialize)]
#[serde(transparent)]
pub(crate) struct Int<T>(pub(crate) T);

impl<'de, T: TryFrom<i64>> Deserialize<'de> for Int<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = serde_json::Number::deserialize(deserializer)?;
        let whole = number.as_f64().filter(|value| value.fract() == 0.0 && value.abs() < 1e15);
        whole.and_then(|value| T::try_from(value as i64).ok()).map(Self).ok_or_else(|| {
            let kind = std::any::type_name::<T>();
            D::Error::custom(format!("{number} is not a whole number that fits {kind}"))
        })
    }
}

/// A picture's file, or `None` for an empty picture.
#[derive(Default, Serialize)]
#[serde(transparent)]
pub(crate) struct FileName {
    name: Option<String>,
    /// The key is there, if only as `null`, and so was not forgotten.
    #[serde(skip)]
    pub(crate) is_stated: bool,
}

impl<'de> Deserialize<'de> for FileName {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self { name: Option::deserialize(deserializer)?, is_stated: true })
    }
}

impl Deref for FileName {
    type Target = Option<String>;

    fn deref(&self) -> &Self::Target {
        &self.name
    }
}

impl DerefMut for FileName {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.name
    }
}

/// An `f32`, bit for bit: a number, `"inf"`, `"-inf"`, `"nan"`, or the bits as in `"0x7fc00001"`.
#[derive(Clone, Copy)]
pub(crate) struct Float(pub(crate) f32);

const NAMED_FLOATS: [(&str, u32); 3] =
    [("inf", 0x7F80_0000), ("-inf", 0xFF80_0000), ("nan", 0x7FC0_0000)];

impl Serialize for Float {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bits = self.0.to_bits();
        if self.0.is_finite() {
            // JSON is read as f64, and rounding twice changes a few of the shortest spellings.
            let short = self.0.to_string().parse().ok();
            let short = short.filter(|&short: &f64| (short as f32).to_bits() == bits);
            return serializer.serialize_f64(short.unwrap_or(self.0.into()));
        }
        match NAMED_FLOATS.iter().find(|named| named.1 == bits) {
            Some((name, _)) => serializer.serialize_str(name),
            None => serializer.serialize_str(&format!("{bits:#010x}")),
        }
    }
}

/// Exactly `digits` hex digits.
fn from_hex(text: &str, digits: usize) -> Option<u32> {
    let is_hex = text.len() == digits && text.bytes().all(|byte| byte.is_ascii_hexdigit());
    u32::from_str_radix(text, 16).ok().filter(|_| is_hex)
}

impl<'de> Deserialize<'de> for Float {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl serde::de::Visitor<'_> for Visitor {
            type Value = Float;

            fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(
                    r#"a number that fits f32, "inf", "-inf", "nan" or 0x and 8 hex digits"#,
                )
            }

            fn visit_i64<E: Error>(self, value: i64) -> Result<Float, E> {
                Ok(Float(value as f32))
            }

            fn visit_u64<E: Error>(self, value: u64) -> Result<Float, E> {
                Ok(Float(value as f32))
            }

            fn visit_f64<E: Error>(self, value: f64) -> Result<Float, E> {
                let float = Some(Float(value as f32)).filter(|float| float.0.is_finite());
                float.ok_or_else(|| E::invalid_value(serde::de::Unexpected::Float(value), &self))
            }

            fn visit_str<E: Error>(self, text: &str) -> Result<Float, E> {
                let named = NAMED_FLOATS.iter().find(|named| named.0.eq_ignore_ascii_case(text));
                let bits =
                    named.map(|named| named.1).or_else(|| from_hex(text.strip_prefix("0x")?, 8));
                let float = bits.map(|bits| Float(f32::from_bits(bits)));
                float.ok_or_else(|| E::invalid_value(serde::de::Unexpected::Str(text), &self))
            }
        }
        deserializer.deserialize_any(Visitor)
    }
}

/// `"#rrggbb"` or `"#rrggbbaa"`.
#[derive(Clone, Copy)]
pub(crate) struct Color(pub(crate) Rgba);

impl Serialize for Color {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&hex(self.0))
    }
}

impl<'de> Deserialize<'de> for Color {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let bits = text.strip_prefix('#').and_then(|digits| {
            from_hex(digits, 8).or_else(|| Some(from_hex(digits, 6)? << 8 | 0xFF))
        });
        bits.map(|bits| Self(bits.to_be_bytes()))
            .ok_or_else(|| D::Error::custom(format!("{text:?} is not #rrggbb or #rrggbbaa")))
    }
}

/// A string where the bytes are plain text, and else `{"base64": "…"}`.
#[derive(Default)]
pub(crate) struct Bytes(pub(crate) Vec<u8>);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Coded {
    base64: String,
}

impl Serialize for Bytes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match str::from_utf8(&self.0) {
            Ok(text) if !text.contains(char::is_control) => serializer.serialize_str(text),
            _ => Coded { base64: STANDARD.encode(&self.0) }.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Bytes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl<'de> serde::de::Visitor<'de> for Visitor {
            type Value = Bytes;

            fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(r#"a string, or an object with "base64""#)
            }

            fn visit_str<E: Error>(self, text: &str) -> Result<Bytes, E> {
                Ok(Bytes(text.into()))
            }

            fn visit_map<A: serde::de::MapAccess<'de>>(self, map: A) -> Result<Bytes, A::Error> {
                let coded = Coded::deserialize(serde::de::value::MapAccessDeserializer::new(map))?;
                let bytes = STANDARD.decode(coded.base64).map(Bytes);
                bytes.map_err(|error| A::Error::custom(format!("invalid base64: {error}")))
            }
        }
        deserializer.deserialize_any(Visitor)
    }
}
