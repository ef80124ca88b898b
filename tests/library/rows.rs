//! Random plans, dressed as reports are, must be read as the plans that they were made from.

use prv::io::grid::{Content, Grid};
use prv::io::options::Options;
use prv::io::read::Sheet;

type Line = [String; 3];

/// The row of each product, and its demand.
fn read(lines: &[Line]) -> prv::Result<Vec<(usize, u32)>> {
    let mut grid = Grid::default();
    for (row, line) in lines.iter().enumerate() {
        (0..3).try_for_each(|column| grid.push(row, column, Content::Text(&line[column])))?;
    }
    Ok(Sheet::new(grid, Options::default()).find_products()?.products)
}

fn line(name: impl ToString, description: &str, demand: impl ToString) -> Line {
    [name.to_string(), description.to_owned(), demand.to_string()]
}

/// Demands are small, so that sums agree by chance all the time.
fn groups(random: &mut fastrand::Rng) -> Vec<Vec<u32>> {
    let group =
        |random: &mut fastrand::Rng| (0..random.u32(1..5)).map(|_| random.u32(1..5)).collect();
    (0..random.u32(1..5)).map(|_| group(random)).collect()
}

#[test]
fn no_product_of_a_plain_list_is_lost() {
    let mut random = fastrand::Rng::with_seed(12);
    for _ in 0..3000 {
        let (demands, stem) =
            (groups(&mut random).concat(), ["V-", "Valve type "][random.u32(..2) as usize]);
        let (mut lines, mut expected) = (vec![line("Model", "Description", "Qty")], Vec::new());
        for (index, &demand) in demands.iter().enumerate() {
            lines.extend((random.u32(..5) == 0).then(Line::default));
            expected.push((lines.len(), demand));
            let description = if random.bool() { "Valve" } else { "" };
            lines.push(line(
                format!("{stem}{}", char::from(b'a' + index as u8)),
                description,
                demand,
            ));
        }
        assert_eq!(read(&lines).unwrap(), expected, "{lines:?}");
    }
}

#[test]
fn no_total_heading_or_setting_is_built() {
    let mut random = fastrand::Rng::with_seed(13);
    for _ in 0..3000 {
        let (groups, style) = (groups(&mut random), random.u32(..5));
        let (mut lines, mut expected) = (vec![line("Model", "Description", "Qty")], Vec::new());
        for (number, group) in groups.iter().enumerate() {
            let sum: u32 = group.iter().sum();
            lines.extend((style == 0).then(|| line(format!("Open ({})", group.len()), "", sum)));
            for &demand in group {
                expected.push((lines.len(), demand));
                lines.push(line(format!("V-{}", lines.len()), "Valve", demand));
            }
            let label = ["", "*", "Subtotal", &format!("Line {number} total"), ""][style as usize]
                .to_owned();
            lines.extend((!label.is_empty()).then(|| line(label, "", sum)));
        }
        if random.bool() {
            let label = ["Total", "**", "Overall Result", "All models"][random.u32(..4) as usize];
            lines.push(line(label, "", groups.concat().iter().sum::<u32>()));
        }
        if random.bool() {
            lines.extend([Line::default(), line("Available minutes", "", random.u32(1..9))]);
        }
        assert_eq!(read(&lines), Ok(expected), "{lines:?}");
    }
}
