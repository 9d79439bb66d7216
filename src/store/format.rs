//! The store as bytes. `docs/architecture.md` describes the format.

use std::collections::BTreeMap;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Key, Section, damaged};
use crate::catalog::Catalog;
use crate::error::{Error, ErrorKind, Result};

const MAGIC: &[u8; 8] = b"INVARSTO";
pub const VERSION: u32 = 2;

/// The key, length and checksum of each section, in the order of their bytes.
type Directory = Vec<(Key, usize, u32)>;

fn to_bytes(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("postcard writes every type of the store")
}

pub fn encode(value: &impl Serialize) -> Section<'static> {
    let bytes = to_bytes(value);
    Section { checksum: crc32fast::hash(&bytes), bytes: bytes.into(), value: Default::default() }
}

pub fn check(key: Key, section: &Section) -> Result<()> {
    if crc32fast::hash(&section.bytes) != section.checksum {
        return Err(damaged(format!("the checksum of {} is wrong", describe(key))));
    }
    Ok(())
}

pub fn decode<T: DeserializeOwned>(key: Key, section: &Section) -> Result<T> {
    check(key, section)?;
    postcard::from_bytes(&section.bytes)
        .map_err(|_| damaged(format!("{} is unreadable", describe(key))))
}

pub fn describe(key: Key) -> String {
    match key {
        Key::Catalog(case) => format!("the catalog of {}", case.case()),
        Key::Connected(layer, case) | Key::Packed(layer, case) => {
            format!("the {layer:?} table of {}", case.case())
        }
        Key::Products(layer, order) => format!("the {layer:?} table of products of order {order}"),
        Key::Basis(layer, degree) => format!("the {layer:?} basis of degree {degree}"),
        Key::Exchanges(case) => format!("the exchanges of {}", case.case()),
        Key::Relations(layer, case) => format!("the {layer:?} relations of {}", case.case()),
    }
}

pub fn write(sections: &BTreeMap<Key, Section>) -> Vec<u8> {
    let entries =
        sections.iter().map(|(&key, section)| (key, section.bytes.len(), section.checksum));
    let directory = to_bytes(&entries.collect::<Directory>());
    let mut file = MAGIC.to_vec();
    for word in [VERSION, directory.len() as u32, crc32fast::hash(&directory)] {
        file.extend(word.to_le_bytes());
    }
    file.extend(directory);
    sections.values().for_each(|section| file.extend_from_slice(&section.bytes));
    file
}

/// The version of a file, and its sections as the present version has them. Only the header and
/// the directory are checked.
pub fn read(file: &[u8]) -> Result<(u32, BTreeMap<Key, Section<'_>>)> {
    let mut rest =
        file.strip_prefix(MAGIC).ok_or_else(|| damaged("it does not start as a store does"))?;
    let mut take =
        |length: usize| rest.split_off(..length).ok_or_else(|| damaged("it is cut short"));
    let mut word =
        || take(4).map(|bytes| u32::from_le_bytes(bytes.try_into().expect("four bytes")));
    let version = word()?;
    if !(1..=VERSION).contains(&version) {
        let message =
            format!("the store has format version {version}; this Invar reads 1 to {VERSION}");
        return Err(Error::new(ErrorKind::Store, message));
    }
    let (length, checksum) = (word()?, word()?);
    let directory = take(length as usize)?;
    if crc32fast::hash(directory) != checksum {
        return Err(damaged("the checksum of its directory is wrong"));
    }
    let directory: Directory = postcard::from_bytes(directory)
        .map_err(|_| damaged("it has a section that this Invar does not know"))?;
    let mut sections = BTreeMap::new();
    for (key, length, checksum) in directory {
        let mut section =
            Section { bytes: take(length)?.into(), checksum, value: Default::default() };
        // Version 1 has the lists of a catalog in full.
        if version == 1 && matches!(key, Key::Catalog(_)) {
            section = encode(&Catalog::of_packed(decode(key, &section)?));
        }
        sections.insert(key, section);
    }
    match rest {
        [] => Ok((version, sections)),
        _ => Err(damaged("there are bytes after its end")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::catalog::{Case, CaseId};
    use crate::store::{Store, shipped};

    /// A file of version 1 with one catalog, whose case has this number.
    fn first_version(number: u8, lists: &[u128]) -> Vec<u8> {
        let section = to_bytes(&lists);
        let directory = to_bytes(&vec![((0u8, number), section.len(), crc32fast::hash(&section))]);
        let header = [1, directory.len() as u32, crc32fast::hash(&directory)].map(u32::to_le_bytes);
        [MAGIC, header.as_flattened(), &directory, &section].concat()
    }

    #[test]
    fn a_catalog_of_version_1_becomes_the_present_one() {
        let file = first_version(2, &[0x10_2034, 0x1234, 0x1324]);
        let (version, sections) = read(&file).unwrap();
        let key = Key::Catalog(CaseId::of(&Case::algebraic(2, false).unwrap()).unwrap());
        assert_eq!(version, 1);
        assert_eq!(sections[&key].bytes, read(shipped::bytes().unwrap()).unwrap().1[&key].bytes);
    }

    #[test]
    fn cases_keep_the_numbers_of_version_1() {
        let store = Store::open(&first_version(42, &[7, 5])).unwrap();
        let last = CaseId::of(&Case::algebraic(7, false).unwrap()).unwrap();
        assert_eq!(store.catalog(last).unwrap().len(), 2);
        assert!(read(&first_version(200, &[])).is_err());
    }
}
