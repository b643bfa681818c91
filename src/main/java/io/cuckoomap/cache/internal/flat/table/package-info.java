/**
 * Buckets, the protocol that keeps them readable, and moving them to another table. Not API: not
 * exported.
 */
@NullMarked
package io.cuckoomap.cache.internal.flat.table;

import org.jspecify.annotations.NullMarked;
