"use strict";

const container = document.getElementById("api-docs");
SwaggerUIBundle({
  url: container.dataset.schema,
  domNode: container,
  deepLinking: true,
  defaultModelsExpandDepth: 0,
});
