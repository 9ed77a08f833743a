"""How hoops and crossties are hooked, and which bars they hold."""
