/**
 * Sets of {@code long} keys that take a few bits a key, and in return sometimes claim a key that
 * was never added. Single-threaded and written to be read. docs/schemes.md shows what they measure.
 */
@NullMarked
package io.cuckoomap.bench.schemes.filters;

import org.jspecify.annotations.NullMarked;
