/**
 * Whole jobs: small programs that use a map as an application would, each timed from a cold start.
 * What runs in a fork needs only the JDK and the map.
 */
@NullMarked
package io.cuckoomap.bench.jobs;

import org.jspecify.annotations.NullMarked;
