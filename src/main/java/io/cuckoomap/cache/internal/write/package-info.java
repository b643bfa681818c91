/** The one write path, and what follows a write: notification, expiry and eviction. */
@NullMarked
package io.cuckoomap.cache.internal.write;

import org.jspecify.annotations.NullMarked;
