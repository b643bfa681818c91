/**
 * Measures implementations side by side, in alternating forks. It knows nothing of what they are,
 * but that some come from the last release.
 */
@NullMarked
package io.cuckoomap.bench.harness;

import org.jspecify.annotations.NullMarked;
