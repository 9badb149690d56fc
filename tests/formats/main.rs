//! Each format's rules, on files built for the purpose. Every file is also streamed.

mod air;
mod animate;
#[path = "../common/mod.rs"]
mod common;
mod def;
mod detect;
mod h5animate;
mod mif;
mod miu;
mod mpbin;
mod pkg;
mod sff_v1;
mod sff_v2;
