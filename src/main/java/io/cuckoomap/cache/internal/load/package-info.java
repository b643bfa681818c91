/** Reads, and the loads and reloads that they start. */
@NullMarked
package io.cuckoomap.cache.internal.load;

import org.jspecify.annotations.NullMarked;
