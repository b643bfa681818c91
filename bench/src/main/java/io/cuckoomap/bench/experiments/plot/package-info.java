/** The measurements of an experiment, and how they become a plot and a CSV file. */
@NullMarked
package io.cuckoomap.bench.experiments.plot;

import org.jspecify.annotations.NullMarked;
