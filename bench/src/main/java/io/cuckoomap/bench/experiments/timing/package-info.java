/** The {@code bench/run schemes} suite, which times the textbook dictionaries. */
@NullMarked
package io.cuckoomap.bench.experiments.timing;

import org.jspecify.annotations.NullMarked;
