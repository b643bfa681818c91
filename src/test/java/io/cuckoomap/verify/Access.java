package io.cuckoomap.verify;

/** What instrumented code is about to do. Plain fields are left out if a lock guards all uses. */
public enum Access {
  /** Loads a tag word, a slot or a place of the directory. */
  ARRAY_LOAD,
  /** Loads a segment's version, its count of used slots, or whether it has markers. */
  SEGMENT_LOAD,
  /** Loads any other volatile or atomic field. */
  LOAD,
  /** Stores to any of those, or tries to. */
  STORE
}
