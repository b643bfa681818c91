/** What a cache's table holds for a key, and how long that lives. */
@NullMarked
package io.cuckoomap.cache.internal.entry;

import org.jspecify.annotations.NullMarked;
