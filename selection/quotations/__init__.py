"""From a bill's enquiry to its awards: what is asked, suppliers' replies, and how they compare."""
