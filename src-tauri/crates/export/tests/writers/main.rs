//! Each writer's files, read back without the code that wrote them.

mod fixture;
mod gltf;
mod lists;
mod maps;
mod obj;
mod selection;
mod usd;
