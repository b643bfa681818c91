<?xml version="1.0" encoding="UTF-8"?>
<!--
  The class path on which .ci/check-api runs japicmp. Its Maven plugin would look the released
  classes up among the new ones, and fail once an internal class has moved.
-->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.cuckoomap</groupId>
    <artifactId>cuckoomap-parent</artifactId>
    <version>${revision}</version>
    <relativePath>../../.mvn/parent.xml</relativePath>
  </parent>

  <artifactId>cuckoomap-japicmp</artifactId>

  <dependencies>
    <dependency>
      <groupId>com.github.siom79.japicmp</groupId>
      <artifactId>japicmp</artifactId>
      <version>0.27.0</version>
    </dependency>
  </dependencies>
</project>
