//! An extracted folder, and the edits that people make to one.

use super::*;

/// A folder to edit.
pub struct Folder(pub TempDir);

impl Folder {
    pub fn of(bytes: &[u8]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        extract(&Asset::open(bytes).unwrap(), folder.0.path(), &Extraction::new()).unwrap();
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn manifest(&self) -> Value {
        serde_json::from_slice(&fs::read(self.path("manifest.json")).unwrap()).unwrap()
    }

    pub fn edit(&self, change: impl FnOnce(&mut Value)) {
        let mut manifest = self.manifest();
        change(&mut manifest);
        fs::write(self.path("manifest.json"), manifest.to_string()).unwrap();
    }

    pub fn first_png(&self) -> PathBuf {
        self.path(self.manifest()["images"][0]["file"].as_str().unwrap())
    }

    pub fn encoder(
        &self,
        (width, height): (u32, u32),
        color: ColorType,
    ) -> png::Encoder<'static, File> {
        let mut encoder = png::Encoder::new(File::create(self.first_png()).unwrap(), width, height);
        encoder.set_color(color);
        encoder
    }

    pub fn paint(&self, size: (u32, u32), rgba: &[u8]) {
        self.encoder(size, ColorType::Rgba).write_header().unwrap().write_image_data(rgba).unwrap();
    }

    /// Saves `image` as the first picture with its first pixel changed, and returns its pixels.
    pub fn dab(&self, image: &Image, color: Rgba) -> Vec<u8> {
        let rgba = [&color, &image.rgba()[4..]].concat();
        self.paint((image.width(), image.height()), &rgba);
        rgba
    }

    pub fn pack(&self) -> Result<Converted, Error> {
        pack(self.0.path(), &Options::new(), &Settings::new().verify(true))
    }
}
