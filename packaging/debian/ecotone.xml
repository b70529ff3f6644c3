<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-ecotone">
    <comment>Ecotone project</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="ecotone"/>
    <glob pattern="*.ecotone"/>
    <magic priority="60">
      <match type="string" offset="0" value="SQLite format 3">
        <match type="string" offset="68" value="Ecot"/>
      </match>
    </magic>
  </mime-type>
</mime-info>
