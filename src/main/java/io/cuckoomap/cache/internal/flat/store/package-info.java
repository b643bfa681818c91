/**
 * Lookups, writes and iteration over the cache's current table, and when to resize it. Not API: not
 * exported.
 */
@NullMarked
package io.cuckoomap.cache.internal.flat.store;

import org.jspecify.annotations.NullMarked;
