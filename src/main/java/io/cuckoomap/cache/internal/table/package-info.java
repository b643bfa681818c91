/** A cache's table, with the accounts and indexes that change under its locks. */
@NullMarked
package io.cuckoomap.cache.internal.table;

import org.jspecify.annotations.NullMarked;
