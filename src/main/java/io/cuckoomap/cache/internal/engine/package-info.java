/** Assembles a cache, and shows it as a map. */
@NullMarked
package io.cuckoomap.cache.internal.engine;

import org.jspecify.annotations.NullMarked;
