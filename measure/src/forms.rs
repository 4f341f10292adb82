//! Measures form identification. Misses go to standard error.

use crate::drawing::copies::Scanning;
use karute_ink::paper::{decode_image, GrayImage, Page, Template};
use karute_ink_training::Outcome;
use serde::Serialize;
use serde_json::{json, Value};
use std::path::Path;
use std::time::Instant;

/// The paper tested 229 pages; this is the next multiple of the seven forms.
pub const COPIES: usize = 231;

/// Counts of pages.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Tally {
    pages: usize,
    /// As the right form, the right way up.
    identified: usize,
    /// As no form, once the right one is taken away.
    refused: usize,
    identified_share: f64,
    refused_share: f64,
    worst_angle_error: f32,
    /// To straighten and identify them all.
    seconds: f32,
}

impl Tally {
    /// Gives the angle found for a page, which is expected at `angle` if that is known.
    fn add(
        &mut self,
        templates: &[Template],
        name: &str,
        image: GrayImage,
        angle: Option<f32>,
    ) -> Outcome<Option<f32>> {
        let start = Instant::now();
        let page = Page::new(image)?;
        let found = page.identify(templates);
        self.seconds += start.elapsed().as_secs_f32();
        self.pages += 1;

        let right = found
            .filter(|it| it.template().name() == name)
            .map(|it| it.angle());
        let error = |found: f32| ((found - angle.unwrap_or(0.0) + 540.0) % 360.0 - 180.0).abs();
        match right.map(error) {
            Some(error) if error < 45.0 => {
                self.identified += 1;
                self.worst_angle_error = self.worst_angle_error.max(angle.map_or(0.0, |_| error));
            }
            _ => eprintln!(
                "{name} at {angle:?}: {:?}",
                found.map(|it| (it.template().name(), it.angle()))
            ),
        }
        match page.identify(templates.iter().filter(|it| it.name() != name)) {
            None => self.refused += 1,
            Some(other) => eprintln!("{name} without its template: {}", other.template().name()),
        }
        self.identified_share = self.identified as f64 / self.pages as f64;
        self.refused_share = self.refused as f64 / self.pages as f64;
        Ok(right)
    }
}

fn images(folder: &Path) -> Outcome<Vec<(String, GrayImage)>> {
    let mut images = Vec::new();
    for entry in folder
        .read_dir()
        .map_err(|cause| format!("{}: {cause}", folder.display()))?
    {
        let path = entry?.path();
        if path.extension().is_none_or(|it| it != "json") {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            images.push((stem.into_owned(), decode_image(&std::fs::read(&path)?)?));
        }
    }
    images.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(images)
}

/// `folder` has `templates/` and `filled/`, where a filled page has its template's file stem.
/// `count` careless copies are made of the filled pages.
pub fn figures(folder: &Path, count: usize) -> Outcome<Value> {
    let blanks = images(&folder.join("templates"))?.into_iter();
    let templates = blanks.map(|(name, image)| Template::new(&name, image, None));
    let templates = templates.collect::<Result<Vec<_>, _>>()?;

    let [mut filled, mut copies, mut turned] = [(); 3].map(|()| Tally::default());
    let mut pages = Vec::new();
    for (name, image) in images(&folder.join("filled"))? {
        let angle = filled.add(&templates, &name, image.clone(), None)?;
        pages.push((name, image, angle.unwrap_or(0.0)));
    }
    let mut random = fastrand::Rng::with_seed(229);
    let upright = pages.iter().cycle().take(count).map(|page| (page, 0.0));
    let sideways = pages
        .iter()
        .flat_map(|page| [90.0, 180.0, -90.0].map(|turn| (page, turn)));
    for ((name, image, angle), turn) in upright.chain(sideways) {
        let mut scanning = Scanning::random(&mut random);
        scanning.degrees += turn;
        let tally = if turn == 0.0 {
            &mut copies
        } else {
            &mut turned
        };
        tally.add(
            &templates,
            name,
            scanning.copy(image, &mut random),
            Some(angle + scanning.degrees),
        )?;
    }
    Ok(json!({ "filled": filled, "copies": copies, "turned": turned }))
}
