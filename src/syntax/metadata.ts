/** Which type names tsc writes into decorator metadata under `emitDecoratorMetadata`. */
import type * as t from '@babel/types';
import { dottedName, nameOf } from './nodes.ts';

type ClassMemberNode = t.ClassBody['body'][number];

interface MetadataName {
  path: string[];
  /** It shares a union with `null` or `undefined`. */
  isNullable: boolean;
}

function isDecorated(node: t.Node): boolean {
  if (node.type === 'TSParameterProperty' && isDecorated(node.parameter)) return true;
  if (node.type === 'AssignmentPattern' && isDecorated(node.left)) return true;
  return 'decorators' in node && Boolean(node.decorators?.length);
}

function unwrap(annotation: t.Node | null | undefined): t.Node | undefined {
  return annotation?.type === 'TSTypeAnnotation' ? annotation.typeAnnotation : undefined;
}

function parameterType(parameter: t.Node): t.Node | undefined {
  if (parameter.type === 'TSParameterProperty') return parameterType(parameter.parameter);
  if (parameter.type === 'AssignmentPattern') return parameterType(parameter.left);
  const type = 'typeAnnotation' in parameter ? unwrap(parameter.typeAnnotation) : undefined;
  if (parameter.type !== 'RestElement') return type;
  if (type?.type === 'TSArrayType') return type.elementType;
  return type?.type === 'TSTypeReference' ? type.typeParameters?.params[0] : undefined;
}

function signatureTypes(member: ClassMemberNode): (t.Node | undefined)[] {
  if ('params' in member) return [...member.params.map(parameterType), unwrap(member.returnType)];
  return 'typeAnnotation' in member ? [unwrap(member.typeAnnotation)] : [];
}

function isAccessor(member: ClassMemberNode): member is t.ClassMethod {
  return member.type === 'ClassMethod' && (member.kind === 'get' || member.kind === 'set');
}

export function hasMetadata(member: ClassMemberNode, owner: t.Class): boolean {
  if (isDecorated(member) || ('params' in member && member.params.some(isDecorated))) return true;
  if (member.type === 'ClassMethod' && member.kind === 'constructor') return isDecorated(owner);
  // A getter and its setter share one type.
  return (
    isAccessor(member) &&
    owner.body.body.some((other) => isAccessor(other) && isDecorated(other) && nameOf(other.key) === nameOf(member.key))
  );
}

function alternativesOf(type: t.Node): t.Node[] {
  switch (type.type) {
    case 'TSUnionType':
    case 'TSIntersectionType':
      return type.types.flatMap(alternativesOf);
    case 'TSConditionalType':
      return [type.trueType, type.falseType].flatMap(alternativesOf);
    case 'TSParenthesizedType':
      return alternativesOf(type.typeAnnotation);
    case 'TSNeverKeyword':
      return [];
    default:
      return [type];
  }
}

/** tsc emits a name only when every alternative is that name. Type arguments and array elements never count. */
function nameIn(type: t.Node): MetadataName | undefined {
  const alternatives = alternativesOf(type);
  const named = alternatives.filter((node) => node.type !== 'TSNullKeyword' && node.type !== 'TSUndefinedKeyword');
  const paths = named.map((node) => (node.type === 'TSTypeReference' ? dottedName(node.typeName) : undefined));
  const [path] = paths;
  if (!path || paths.some((other) => String(other) !== String(path))) return undefined;
  return { path, isNullable: named.length < alternatives.length };
}

export function metadataNames(owner: t.Class): MetadataName[] {
  return owner.body.body
    .filter((member) => hasMetadata(member, owner))
    .flatMap(signatureTypes)
    .flatMap((type) => (type && nameIn(type)) ?? []);
}
