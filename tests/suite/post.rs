//! apt-post.
