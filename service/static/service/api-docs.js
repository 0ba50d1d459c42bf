"use strict";

const container = document.getElementById("api-docs");
SwaggerUIBundle({
  url: container.dataset.schema,
  domNode: container,
  deepLinking: true,
  tryItOutEnabled: true,
  defaultModelsExpandDepth: 0,
});
