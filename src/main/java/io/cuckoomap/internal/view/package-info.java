/** Live collection views of any concurrent map that offers a cursor. Not API: not exported. */
@NullMarked
package io.cuckoomap.internal.view;

import org.jspecify.annotations.NullMarked;
