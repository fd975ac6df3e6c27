import { Container, Text } from 'pixi.js';
import { Lifetime, System, type World } from 'rx-world';
import { Body, Bullet, Caption, Pickup, Rock, Ship, Shockwave } from '../game/components';
import { STEP } from '../game/motion';
import { COLORS } from '../game/palette';
import { secondsLeft } from '../game/powers';
import { bulletShape, pickupShape, ringShape, rockShape, shipShape } from './shapes';

/** Gives each body a sprite for as long as its entity is in the world, and keeps the two together. */
export class Sprites extends System {
  readonly layer = new Container();
  readonly #shown = new Map<Container, { body: Body; animate?: () => void }>();

  override addedToWorld(world: World): void {
    super.addedToWorld(world);
    const blink = (left: number): number => (left > 2 || left % 0.4 > 0.15 ? 1 : 0.25);

    const effects = [
      world
        .query(Body, Rock)
        .effect((_rock, body, { size }) => this.#show(body, rockShape(size, body.radius))),
      world.query(Body, Bullet).effect((_bullet, body) => this.#show(body, bulletShape())),
      world.query(Body, Ship).effect((_ship, body) => {
        const shield = ringShape(COLORS.shield, 33);
        return this.#show(body, new Container({ children: [shield, shipShape()] }), () => {
          const left = secondsLeft(world, 'shield');
          shield.alpha = left > 0 ? 0.7 * blink(left) : 0;
        });
      }),
      world.query(Body, Pickup, Lifetime).effect((_pickup, body, { power }, life) => {
        const sprite = pickupShape(power);
        return this.#show(body, sprite, () => {
          sprite.scale = 1 + 0.1 * Math.sin(life.remaining * 6);
          sprite.alpha = blink(life.remaining);
        });
      }),
      world.query(Body, Shockwave, Lifetime).effect((_wave, body, { color }, life) => {
        const sprite = ringShape(color, body.radius);
        return this.#show(body, sprite, () => {
          sprite.alpha = life.remaining / life.duration;
          sprite.scale = 1 - sprite.alpha ** 3;
        });
      }),
      world.query(Body, Caption, Lifetime).effect((_caption, body, { points }, life) => {
        const style = {
          fill: 0xffffff,
          stroke: { color: 0x05060f, width: 4, join: 'round' },
          fontSize: 22,
          fontFamily: 'system-ui',
          fontWeight: 'bold',
        } as const;
        const sprite = new Text({ text: `+${points}`, style, anchor: 0.5, zIndex: 1 });
        return this.#show(body, sprite, () => (sprite.alpha = Math.min(1, life.remaining * 3)));
      }),
    ];
    for (const effect of effects) this.bag.add(effect);
  }

  override update(): void {
    // Drawn between the last two fixed steps, so that motion is smooth at any frame rate.
    const lag = (1 - this.world.time.alpha) * STEP;
    for (const [sprite, { body, animate }] of this.#shown) {
      sprite.position.set(body.x - body.vx * lag, body.y - body.vy * lag);
      sprite.rotation = body.angle - body.spin * lag;
      animate?.();
    }
  }

  /** Returns the cleanup that an effect hands back. */
  #show(body: Body, sprite: Container, animate?: () => void): () => void {
    this.#shown.set(this.layer.addChild(sprite), { body, animate });
    return () => {
      this.#shown.delete(sprite);
      sprite.destroy({ children: true, context: true, style: true });
    };
  }
}
