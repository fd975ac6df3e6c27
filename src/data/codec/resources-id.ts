/** The id by which data refers to `world.resources`. */
export const RESOURCES_ID = '$resources';
