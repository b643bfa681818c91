/**
 * Concurrent hash maps that use bucketed cuckoo hashing: compact, with wait-free lookups and no
 * long pause to resize.
 *
 * <p>{@link io.cuckoomap.CuckooHashMap} replaces a {@code ConcurrentHashMap}, and its documentation
 * states the guarantees that all the maps share.
 */
@NullMarked
package io.cuckoomap;

import org.jspecify.annotations.NullMarked;
