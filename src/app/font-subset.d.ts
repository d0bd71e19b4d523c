declare module '*.ttf?latin' {
  const url: string;
  export default url;
}
